module.exports = {
  targets: 'ie 11',
  presets: [
    ['@babel/preset-env', { modules: 'commonjs' }],
    '@babel/preset-typescript',
    ['@babel/preset-react', { runtime: 'automatic', importSource: 'preact' }],
  ],
  plugins: ['pathwise'],
};
