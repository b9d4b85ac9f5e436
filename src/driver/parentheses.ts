import type * as t from '@babel/types';

/** Makes Babel print parentheses that precedence does not call for. */
export function parenthesize(child: t.Expression, parent: t.Node): void {
  const wrapper: t.ParenthesizedExpression = { type: 'ParenthesizedExpression', expression: child };
  const fields = parent as unknown as Record<string, unknown>;
  for (const [key, value] of Object.entries(fields)) {
    if (value === child) fields[key] = wrapper;
    else if (Array.isArray(value) && value.includes(child)) value[value.indexOf(child)] = wrapper;
  }
}
