const swc = require('@swc/core');

const minifiedBySwc = (code) => swc.minifySync(code, { module: false, compress: true, mangle: true }).code;

const loweredBySwc = (code) => swc.transformSync(code, { swcrc: false, isModule: false, jsc: { target: 'es5' } }).code;

module.exports = { loweredBySwc, minifiedBySwc };
