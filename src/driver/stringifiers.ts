/**
 * Code that turns a function into text, to run it somewhere else. Such a function has no outer scope there, so it
 * must gain no reference to one.
 */
import type * as t from '@babel/types';
import { withoutBundlerSuffix } from '../profile/outline/syntax';
import { isMember, lastPartOf, staticKey, unwrap, type CallOrNew } from '../scope/syntax';

/** Each entry matches the end of a callee's dotted name; `*` stands for any one part. */
const KNOWN_STRINGIFIERS = [
  // Playwright, Puppeteer, WebDriver, Cypress, TestCafe and browser extensions
  '*.evaluate',
  '*.evaluateAll',
  '*.evaluateHandle',
  '*.evaluateOnNewDocument',
  '*.$eval',
  '*.$$eval',
  '*.addInitScript',
  '*.waitForFunction',
  'executeScript',
  'executeAsyncScript',
  'browser.execute',
  'browser.executeAsync',
  'cy.origin',
  'ClientFunction',
  // Worklets
  'runOnUI',
  'runOnUIAsync',
  'runOnUISync',
  'runOnRuntime',
  'scheduleOnUI',
  'useAnimatedProps',
  'useAnimatedReaction',
  'useAnimatedScrollHandler',
  'useAnimatedStyle',
  'useDerivedValue',
  'useFrameCallback',
  'useFrameProcessor',
  // GPU kernels
  'createKernel',
  'createKernelMap',
  'gpu.addFunction',
  // Workers and databases
  'greenlet',
  'workerize',
  'useWorker',
  'useWebWorkerFn',
  'pool.exec',
  '*.mapReduce',
  // Test runners move these factories above the file's declarations.
  'jest.mock',
  'vi.mock',
  'vi.hoisted',
  // The language itself
  'String',
  'toString.call',
];

export interface Stringified {
  value: t.Node;
  reason: string;
  /** Whether functions held in an object or array are turned into text as well. */
  deep: boolean;
}

const AS_TEXT = 'the file turns it into a string';
const NOTHING: readonly Stringified[] = [];

/** Makes a function that lists the operands that one node may turn into source text. */
export function createStringifierTest(extra: readonly string[]): (node: t.Node) => readonly Stringified[] {
  const patternsByName = new Map<string, string[][]>();
  for (const pattern of [...KNOWN_STRINGIFIERS, ...extra]) {
    const parts = pattern.split('.').map(withoutBundlerSuffix);
    const name = parts.at(-1)!;
    patternsByName.set(name, [...(patternsByName.get(name) ?? []), parts]);
  }

  function ofCall(call: CallOrNew): readonly Stringified[] {
    const callee = lastPartOf(unwrap(call.callee));
    const name = lastName(callee);
    if (name === 'toString' && isMember(callee) && call.arguments.length === 0) return [asText(callee.object)];
    const pattern = patternsByName.get(name ?? '')?.find((parts) => endsWith(callee, parts));
    if (!pattern) return NOTHING;
    if (name === 'String' || name === 'call') return call.arguments.map(asText);
    const reason = `it is passed to ${pattern.join('.').replace(/^\*/, '')}(), which needs its source text as written`;
    return call.arguments.map((value) => ({ value, reason, deep: true }));
  }

  return (node) => {
    switch (node.type) {
      case 'CallExpression':
      case 'OptionalCallExpression':
      case 'NewExpression':
        return ofCall(node);
      case 'TemplateLiteral':
        return node.expressions.map(asText);
      case 'BinaryExpression':
        return node.operator === '+' ? [asText(node.left), asText(node.right)] : NOTHING;
      case 'AssignmentExpression':
        return node.operator === '+=' ? [asText(node.right)] : NOTHING;
      default:
        return NOTHING;
    }
  };
}

const asText = (value: t.Node): Stringified => ({ value, reason: AS_TEXT, deep: false });

function lastName(node: t.Node): string | undefined {
  const key = isMember(node) ? staticKey(node.property, node.computed) : undefined;
  const name = node.type === 'Identifier' ? node.name : key;
  return name && withoutBundlerSuffix(name);
}

function endsWith(callee: t.Node, parts: readonly string[]): boolean {
  let node: t.Node | undefined = callee;
  for (const part of parts.toReversed()) {
    if (!node || (part !== '*' && part !== lastName(node))) return false;
    node = isMember(node) ? unwrap(node.object) : undefined;
  }
  return true;
}
