import { babel } from '@rollup/plugin-babel';

export default {
  input: 'src/main.ts',
  output: { dir: 'dist', sourcemap: true },
  plugins: [babel({ babelHelpers: 'bundled', extensions: ['.ts'] })],
};
