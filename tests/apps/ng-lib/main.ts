// Starts the app that uses Scully's client library.
import { platformBrowser } from '@angular/platform-browser';
import { AppModule } from './app.module';

platformBrowser()
  .bootstrapModule(AppModule)
  .catch((error) => console.error(error));
