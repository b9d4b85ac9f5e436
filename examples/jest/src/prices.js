export function priceOf(item) {
  throw new Error(`the price of ${item} needs the database`);
}
