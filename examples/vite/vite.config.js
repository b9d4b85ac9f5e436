import pathwise from 'babel-plugin-pathwise/rollup';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [pathwise({ exclude: '**/legacy.ts' })],
  build: { lib: { entry: 'src/main.ts', formats: ['es'], fileName: 'main' }, sourcemap: true },
});
