import { z } from 'zod';
import { sentence, times, word } from '../inputs.js';

const item = z.object({ name: z.string().min(2), count: z.number().int().nonnegative(), note: z.string().optional() });
const order = z.object({ id: z.number(), state: z.enum(['open', 'paid']), items: z.array(item) });
export const prepare = (next) =>
  times(50, () => ({
    id: next(999),
    state: ['open', 'paid'][next(2)],
    items: times(1 + next(4), () => ({ name: word(next), count: next(9), note: next(2) ? sentence(next) : undefined })),
  }));
export const run = (input) => input.map((value) => order.parse(value));
