import { splitRow } from './csv.js';

console.log(JSON.stringify(splitRow(process.argv[2] ?? 'one,"two, three","a ""quote"""')));
