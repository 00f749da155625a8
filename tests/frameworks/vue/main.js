// A Vue Router app with every form of route. A test may set `historyKind` in the shell.
import { createApp, h } from 'vue';
import {
  RouterView,
  createMemoryHistory,
  createRouter,
  createWebHashHistory,
  createWebHistory,
} from 'vue-router';

import Layout from './Layout.vue';

const page = (name) => ({ render: ({ $route }) => h('h1', `${name} at ${$route.path}`) });
const frame = { render: () => h('section', h(RouterView)) };

const routes = [
  { path: '/', component: page('Home') },
  { path: '/about', name: 'about', alias: '/about-us', component: page('About') },
  { path: '/lazy', component: () => import('./LazyPage.vue') },
  {
    path: '/guide',
    alias: '/manual',
    component: frame,
    children: [
      { path: 'start', component: page('Start') },
      { path: '/outside', component: page('Outside') },
    ],
  },
  { path: '/group', name: 'group', children: [{ path: 'one', component: page('One') }] },
  { path: '/old', redirect: '/lazy' },
  { path: '/old-named', redirect: { name: 'about' } },
  { path: '/old-computed', redirect: () => '/about' },
  { path: '/account', component: page('Account'), beforeEnter: () => '/about' },
  { path: '/locked', component: page('Locked'), beforeEnter: () => false },
  { path: '/broken/:how', component: () => Promise.reject(new Error('the chunk is gone')) },
  { path: '/archive/:year?/:month?', component: page('Archive') },
  { path: '/orders/:id(\\d+)', component: page('Order') },
  { path: '/tags/:tag([^/]+)/feed', component: page('Feed') },
  { path: '/chapters/:parts*', component: page('Chapters') },
  { path: '/user-:name', component: page('User') },
  { path: '/files/:path(.*)', component: page('File') },
  { path: '/:rest(.*)*', component: page('Nothing') },
];

const kinds = { hash: createWebHashHistory, memory: createMemoryHistory };
const history = kinds[window.historyKind]?.() ?? createWebHistory(import.meta.env.BASE_URL);
const router = createRouter({ history, routes });
router.addRoute({ path: '/added', component: page('Added') });
createApp(Layout).use(router).mount('#app');
