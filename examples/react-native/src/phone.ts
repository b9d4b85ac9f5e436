enum Part {
  Area,
  Exchange,
  Line,
}

export function formatPhone(typed: string): string {
  let part: Part = Part.Area;
  let digits = 0;
  let text = '(';
  for (const character of typed) {
    if (character < '0' || character > '9') continue;
    text += character;
    digits++;
    if (part === Part.Area && digits === 3) {
      text += ') ';
      part = Part.Exchange;
    } else if (part === Part.Exchange && digits === 6) {
      text += '-';
      part = Part.Line;
    }
  }
  return text;
}
