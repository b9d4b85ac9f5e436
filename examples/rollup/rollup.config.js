import terser from '@rollup/plugin-terser';
import pathwise from 'babel-plugin-pathwise/rollup';

export default {
  input: 'src/main.js',
  output: { dir: 'dist', sourcemap: true },
  plugins: [pathwise(), terser({ compress: { reduce_funcs: false, lhs_constants: false, conditionals: false } })],
};
