export function countLines(text: string): number {
  let lines = 0;
  let atStart = true;
  for (let index = 0; index < text.length; index++) {
    if (atStart) lines++;
    if (text[index] === '\n') atStart = true;
    else atStart = false;
  }
  return lines;
}
