// A Vue 2 app. A test may set `historyKind` in the shell.
import Vue from 'vue-2';
import VueRouter from 'vue-router-3';

const page = {
  render(h) {
    return h('h1', `Page at ${this.$route.path}`);
  },
};
const frame = { render: (h) => h('main', ['Frame', h('router-view')]) };

const routes = [
  { path: '/', component: page },
  { path: '/about', alias: '/about-us', component: page },
  { path: '/guide', component: frame, children: [{ path: 'start', component: async () => page }] },
  { path: '/old', redirect: '/about' },
  { path: '/orders/:id(\\d+)?', component: page },
  { path: '*', component: page },
];

Vue.use(VueRouter);
const router = new VueRouter({ mode: window.historyKind ?? 'history', routes });
new Vue({ router, ...frame }).$mount('#app');
