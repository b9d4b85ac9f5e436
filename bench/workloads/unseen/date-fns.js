import { addBusinessDays, differenceInCalendarDays, format, formatDistance, parseISO } from 'date-fns';
import { times } from '../inputs.js';

// Local times in the afternoon, so that the result is the same in every time zone.
const moment = (next) => `${2000 + next(30)}-0${1 + next(9)}-${10 + next(18)}T${12 + next(6)}:${10 + next(50)}`;
export const prepare = (next) => times(60, () => ({ text: moment(next), days: 1 + next(90) }));
export const run = (input) =>
  input.map(({ text, days }) => {
    const start = parseISO(text);
    const due = addBusinessDays(start, days);
    return [format(due, 'EEEE, do MMMM yyyy HH:mm'), differenceInCalendarDays(due, start), formatDistance(due, start)];
  });
