import { provideHttpClient, withFetch } from '@angular/common/http';
import { Component, inject, provideAppInitializer } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import {
  provideRouter,
  Router,
  RouterOutlet,
  withHashLocation,
  withViewTransitions,
} from '@angular/router';
import { Echo } from './echo';
import { routes } from './routes';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: '<nav>Menu</nav><router-outlet />',
})
class App {}

// Tests add routes by putting this file into the built app.
async function addRoutesFromFile() {
  const router = inject(Router);
  const reply = await fetch('added.json');
  const paths: string[] = await reply.json();
  router.resetConfig([...paths.map((path) => ({ path, component: Echo })), ...router.config]);
}

bootstrapApplication(App, {
  providers: [
    provideRouter(routes, 'useHash' in window ? withHashLocation() : withViewTransitions()),
    provideHttpClient(withFetch()),
    provideAppInitializer(addRoutesFromFile),
  ],
}).catch((error) => console.error(error));
