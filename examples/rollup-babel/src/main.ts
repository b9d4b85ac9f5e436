enum Op {
  Push,
  Add,
  Multiply,
}

function evaluate(program: number[]): number {
  const stack: number[] = [];
  for (let at = 0; at < program.length; at++) {
    switch (program[at]) {
      case Op.Push:
        stack.push(program[++at]);
        break;
      case Op.Add:
        stack.push(stack.pop()! + stack.pop()!);
        break;
      case Op.Multiply:
        stack.push(stack.pop()! * stack.pop()!);
        break;
    }
  }
  return stack[0];
}

console.log(evaluate([Op.Push, 3, Op.Push, 4, Op.Add, Op.Push, 6, Op.Multiply]));
