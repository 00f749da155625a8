import { Component, NgModule } from '@angular/core';
import { RouterModule, ROUTES } from '@angular/router';

@Component({ selector: 'app-admin', standalone: false, template: '<h1>Admin</h1>' })
export class Admin {}

@NgModule({
  declarations: [Admin],
  imports: [RouterModule.forChild([{ path: 'users', component: Admin }])],
  providers: [
    { provide: ROUTES, multi: true, useFactory: () => [{ path: 'made', component: Admin }] },
  ],
})
export class AdminModule {}
