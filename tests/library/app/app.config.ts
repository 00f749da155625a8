// The standalone app's providers, before `ng add` has added the library's.
import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { ApplicationConfig } from '@angular/core';
import { provideRouter, withInMemoryScrolling } from '@angular/router';
import { replay, signIn } from './http';
import { routes } from './routes';

export const appConfig: ApplicationConfig = {
  providers: [
    provideRouter(routes, withInMemoryScrolling({ scrollPositionRestoration: 'enabled' })),
    replay,
    provideHttpClient(withFetch(), withInterceptors([signIn])),
  ],
};
