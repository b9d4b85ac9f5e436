import { readFileSync } from 'node:fs';
import { expect, jest, test } from '@jest/globals';
import { optimizedText } from 'babel-plugin-pathwise/snapshot';
import { total } from './basket';

jest.mock('./prices', () => ({ priceOf: (item) => item.length * 10 }));

test('charges for delivering a small order', () => {
  expect(total(['tea'])).toBe(35);
});

test('delivers a large order free', () => {
  expect(total(['tea', 'coffee'])).toBe(90);
});

test('is optimised as it was when last reviewed', () => {
  expect(optimizedText(readFileSync(require.resolve('./basket'), 'utf8'))).toMatchSnapshot();
});
