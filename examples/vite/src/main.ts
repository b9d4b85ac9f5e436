import { countLines } from './legacy';

const text = 'the quick brown fox\njumps over\nthe lazy dog';

import('./words').then(({ countWords }) => console.log(`${countLines(text)} lines, ${countWords(text)} words`));
