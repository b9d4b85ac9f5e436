import { priceOf } from './prices';

const FREE_DELIVERY_FROM = 50;
const DELIVERY = 5;

const delivery = (sum) => (sum >= FREE_DELIVERY_FROM ? 0 : DELIVERY);

export function total(items) {
  let sum = 0;
  for (const item of items) sum += priceOf(item);
  return sum + delivery(sum);
}
