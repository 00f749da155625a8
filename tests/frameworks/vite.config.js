// Shared by the Vite apps: `vite build NAME --config vite.config.js`.
import vue from '@vitejs/plugin-vue';

export default {
  plugins: [vue()],
  esbuild: { jsx: 'automatic' },
  logLevel: 'error',
  build: { emptyOutDir: true, reportCompressedSize: false },
};
