export default {
  presets: ['@babel/preset-typescript'],
  plugins: ['pathwise'],
};
