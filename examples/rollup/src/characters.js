export const QUOTE = 34;
export const COMMA = 44;

export const State = Object.freeze({ Plain: 0, Quoted: 1, AfterQuote: 2 });
