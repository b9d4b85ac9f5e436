/** Keeps each product under .work/ until something that it was made from changes. */
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Installed packages are left out: the lockfile beside them stands for them. */
export function filesUnder(place) {
  if (!fs.statSync(place).isDirectory()) return [place];
  return fs
    .readdirSync(place)
    .filter((name) => name !== 'node_modules')
    .sort()
    .flatMap((name) => filesUnder(path.join(place, name)));
}

/** A hash of the names and contents of files and folders. */
export function fingerprint(...places) {
  const hash = createHash('sha256');
  for (const file of places.flatMap(filesUnder)) hash.update(file).update(fs.readFileSync(file));
  return hash.digest('hex');
}

/**
 * Calls `make`, which writes `product` and may return notes on it, unless the product was already made from the same
 * `ingredients` and has not been edited since. Returns the notes.
 */
export async function cached(product, ingredients, make) {
  const stampFile = path.join(path.dirname(product), '.stamps', `${path.basename(product)}.json`);
  const key = () => JSON.stringify([ingredients, fingerprint(product)]);
  if (fs.existsSync(product) && fs.existsSync(stampFile)) {
    const stamp = JSON.parse(fs.readFileSync(stampFile, 'utf8'));
    if (stamp.key === key()) return stamp.notes;
  }
  // A failed attempt must not leave the previous product to be mistaken for the new one.
  fs.rmSync(product, { recursive: true, force: true });
  fs.mkdirSync(path.dirname(stampFile), { recursive: true });
  const notes = await make();
  fs.writeFileSync(`${stampFile}.new`, JSON.stringify({ key: key(), notes }));
  fs.renameSync(`${stampFile}.new`, stampFile);
  return notes;
}
