const { formatPhone } = require('./dist/phone');

console.log(formatPhone('202 555 0143'));
