// What the app does to its requests.
import { HttpInterceptorFn } from '@angular/common/http';
import { provideHttpReplay } from '@stillpage/angular';

export const replay = provideHttpReplay({
  filter: ({ url }) => !url.includes('filtered'),
  requestHeaders: ['X-Version'],
  responseHeaders: ['X-Total'],
});

/** It is provided after the replay, which must see its header all the same. */
export const signIn: HttpInterceptorFn = (request, next) =>
  next(
    request.url.includes('signed')
      ? request.clone({ setHeaders: { Authorization: 'Bearer hush' } })
      : request,
  );
