// An NgModule app with a lazy module.
import 'zone.js';

import { Component, NgModule, enableProdMode } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
import { CanActivate, RouterModule, Routes } from '@angular/router';

@Component({
  selector: 'app-root',
  template: '<a routerLink="/admin">Admin</a><router-outlet></router-outlet>',
})
export class App {}

@Component({ selector: 'app-home', template: '<h1>Home</h1>' })
export class Home {}

export class Refuse implements CanActivate {
  canActivate = () => false;
}

const routes: Routes = [
  { path: '', pathMatch: 'full', component: Home },
  { path: 'admin', loadChildren: () => import('./admin').then((file) => file.AdminModule) },
  { path: 'old', redirectTo: 'admin/users' },
  { path: 'locked', component: Home, canActivate: [Refuse] },
];

@NgModule({
  declarations: [App, Home],
  imports: [BrowserModule, RouterModule.forRoot(routes)],
  providers: [Refuse],
  bootstrap: [App],
})
export class AppModule {}

enableProdMode();
platformBrowser().bootstrapModule(AppModule);
