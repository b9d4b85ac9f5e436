/**
 * The intermediate representation: blocks of small instructions over the source's own variables and temporaries.
 * It is not in SSA form, so copying a block is a plain copy. See docs/architecture.md for the rules that passes keep.
 */
import type * as t from '@babel/types';
import type { FileFacts, KnownValue } from '../facts/types';
import type { Assumption } from '../options';
import type { Binding, FileScopes, FunctionUnit, Scope, Unit } from '../scope/types';
import type { BinaryOperator, Primitive, UnaryOperator } from '../values/primitive';

export interface Variable {
  kind: 'variable';
  /** The index in `FunctionIr.variables`. */
  id: number;
  name: string;
  /**
   * `local`s and `temporary`s start as undefined, and `inlined` ones are the locals of an inlined function.
   * An `outer` variable belongs to an enclosing function, or is a global, or is `this`.
   */
  role: 'temporary' | 'local' | 'inlined' | 'parameter' | 'outer';
  /**
   * A register changes only where an instruction names it as `dest`, and can be an operand.
   * A cell can change behind our back, or has a dead zone; only `read`, `write` and their kin touch it.
   */
  storage: 'register' | 'cell';
  /** Whether it keeps its name and its scope, because something refers to it by name. */
  pinned: boolean;
  /** Whether closures read it, so that each of its stores must happen, and happen where it does. */
  observed: boolean;
  /** Whether its name reaches it from everywhere in the function, so that a pass may add uses of it. */
  portable: boolean;
  /** Whether only a `declare` may initialise it: it has a dead zone that matters, or rejects stores. */
  guarded?: boolean;
  /** Whether it would be pinned, or a cell, even if no closure captured it. */
  fixed?: boolean;
  binding?: Binding;
  /** For an outer register, what the file's facts say that it holds. */
  known?: KnownValue;
}

export interface Constant {
  kind: 'constant';
  value: Primitive;
}

export type Operand = Variable | Constant;

interface Common {
  /** The registers and constants that it reads, in order of evaluation. */
  args: Operand[];
  dest?: Variable;
  /** The source that it came from, for positions and messages. */
  node?: t.Node;
  /** The comments above the statement that began here. */
  comments?: t.Comment[];
  /** Where the source had it, if not in a statement of its own. A hint for the writer. */
  place?: 'embedded' | 'init' | 'update';
  /** Set where a checked profile withholds the user's assumptions, or a dynamic scope may hide the global that is read. */
  distrusted?: boolean;
}

/** Syntax that is kept as written, with the variable that each of its names stands for. */
export interface Fragment {
  node: t.Node;
  names: Map<t.Node, Variable>;
}

/** How a property is spelled. The key itself is an operand; a private name is the constant `#name`. */
export type KeyStyle = 'name' | 'computed' | 'private';

/** A part of an object literal. `value` and `spread` parts each take one operand; a `method` part takes none. */
export type ObjectPart =
  | { kind: 'value'; key: string; node: t.ObjectProperty }
  | { kind: 'method'; node: t.ObjectProperty | t.ObjectMethod }
  | { kind: 'spread' };

export interface CallSite {
  /** The function that the file's facts say is called. */
  callee: FunctionUnit;
  /** The scope in which the call is written, or for inlined code the scope of the outermost call. */
  scope: Scope;
  /** The functions that were inlined to bring the call here. */
  inlinedThrough: readonly FunctionUnit[];
  hint: 'inline' | 'noinline' | undefined;
}

/** A call of a method by name, whose target can only be guessed. */
export interface MethodSite extends Omit<CallSite, 'callee'> {
  name: string;
  /** The function whose `this` is the receiver, if it is. */
  receiverOf: FunctionUnit | undefined;
  /** Whether the receiver is `this` or a variable of an outer function, and so seldom changes between calls. */
  hasSteadyReceiver: boolean;
}

export type Instruction = Common &
  (
    | { op: 'copy' }
    | { op: 'unary'; operator: UnaryOperator }
    /** `isOrdered`: a comparison whose operands are numbers and not NaN. Set last, for the writer. */
    | { op: 'binary'; operator: BinaryOperator; isOrdered?: boolean }
    /** The conversions hidden in `x++`, `${x}`, `[...x]` and `{...x}`, each at the moment that it happens. */
    | { op: 'convert'; to: 'numeric' | 'string' | 'items' | 'fields' }
    | { op: 'step'; operator: '++' | '--'; prefix: boolean }
    /** `checked`: the cell may be undeclared, in its dead zone or read-only. A `write` yields its operand. */
    | { op: 'read'; cell: Variable; checked: boolean }
    | { op: 'write'; cell: Variable; checked: boolean }
    | { op: 'update-cell'; cell: Variable; checked: boolean; operator: '++' | '--'; prefix: boolean }
    /** Destructures into cells. */
    | { op: 'unpack'; pattern: Fragment }
    /** Ends a dead zone. It stays at the top level of its scope, once. Its value, if any, is the last operand. */
    | {
        op: 'declare';
        keyword: t.VariableDeclaration['kind'] | undefined;
        target: Fragment;
        declares: readonly Variable[];
        hasValue: boolean;
      }
    /** A hoisted function declaration. `dest` is the variable too, unless that is a cell. */
    | { op: 'function'; variable: Variable; unit: FunctionUnit }
    /**
     * `[object, key]`. A load that `opens` a reference has one user, a method `call` or a `modify`, and the two
     * must be written as one expression. What lies between them is a span: see ir/spans.ts.
     * A `proven` load reads an unchanging table, and so has no effects.
     */
    | { op: 'load'; style: KeyStyle; opens?: boolean; proven?: boolean }
    /** `[object, key, value]`; yields the value. With `hasPureKey`, it makes no difference how often the key is converted. */
    | { op: 'store'; style: KeyStyle; hasPureKey?: boolean }
    | { op: 'update-property'; style: KeyStyle; operator: '++' | '--'; prefix: boolean }
    /** `[reference, value]`: a compound assignment to a computed key, whose conversion count engines disagree on. */
    | { op: 'modify'; operator: BinaryOperator }
    /** `[callee, ...arguments]`. `spread` lists the operands that are spread, each the result of a `convert`. */
    | { op: 'call'; method: boolean; spread: readonly number[]; site?: CallSite; methodSite?: MethodSite }
    | { op: 'construct'; spread: readonly number[] }
    /** `isShallow`: the literals among the operands are written so that an engine does not take them for parts of it. */
    | { op: 'array'; spread: readonly number[]; isShallow?: boolean }
    | { op: 'object'; parts: readonly ObjectPart[]; isShallow?: boolean }
    /** The operands are strings already. */
    | { op: 'template'; quasis: readonly t.TemplateElement[] }
    /** `name` is what an anonymous function or class is named by its place in the source. */
    | { op: 'closure'; unit: FunctionUnit; name: string | undefined }
    | { op: 'suspend'; how: 'await' | 'yield' | 'yield*' }
    /** Any other expression. Its operands are the registers that it reads by name, and cannot be replaced. */
    | { op: 'opaque'; fragment: Fragment; name?: string }
  );

export type InstructionOf<Op extends Instruction['op']> = Extract<Instruction, { op: Op }>;

/** A literal that can be built once: an object or array of constants, or a regular expression. */
export type Table = InstructionOf<'object' | 'array' | 'opaque'>;

/** How often each edge of a test ran for one call, before the present pass. */
export type Tally = readonly number[];

/**
 * Syntax with no `goto` form is a region: `try`, `scope` and `each` enter one, and only `leave` and the end of an
 * iteration go out of it.
 */
export type Terminator = Common & {
  targets: Block[];
  /** The probability of each target. */
  weights: number[];
  /** Whether small letters have been given a way round this test. */
  isScreened?: boolean;
  /** Shared by the copies of a test. One that has become a jump says which edge is left. */
  tally?: Tally;
  decidedEdge?: number;
} & (
    | { op: 'jump' }
    /** To `targets[0]` if the test holds. All but `test` are hints. */
    | {
        op: 'branch';
        test: 'truthy' | 'nullish';
        /** How the source had it: an `if` with no `else`, an `if` with one, a `case`, or within an expression. */
        style: 'guard' | 'else' | 'case' | 'expression';
        /** Whether the false arm came first in the source. */
        falseFirst: boolean;
        /** Whether engines skip this test by themselves, as the `||` in `a && b || c`. */
        free?: boolean;
        /** Whether speed, and not the source, decides which arm is written first. */
        isHot?: boolean;
      }
    /** One target for each of the distinct `values`, then the default, which the source may not have spelled out. */
    | { op: 'switch'; values: Primitive[]; hasDefault: boolean }
    | { op: 'return' }
    | { op: 'throw' }
    /**
     * To the protected block, then the handler and the finalizer where there are any. Those two edges stand for a
     * jump from any point of the code that they protect. `dest` is the exception.
     */
    | { op: 'try'; hasHandler: boolean; hasFinalizer: boolean }
    /** Ends a finalizer. Registers that outlive a finalizer are never assigned in it. */
    | { op: 'resume' }
    /** A block scope with pinned variables. */
    | { op: 'scope'; variables: readonly Variable[] }
    /** Begins to iterate over the operand; its target is an empty block that ends in `next`. */
    | { op: 'each'; loop: 'in' | 'of' | 'await' }
    /** To the body with `dest` set, or out of the region. */
    | { op: 'next'; loop: 'in' | 'of' | 'await' }
    /** Leaves `depth` regions. `runsCode`: a finalizer, an iterator's `return` or a disposal runs on the way. */
    | { op: 'leave'; depth: number; runsCode: boolean }
    /** A statement kept as written. It completes to `targets[0]`; `exits[i]` jumps to `targets[i + 1]`. */
    | { op: 'verbatim'; fragment: Fragment; exits: readonly t.Node[] }
  );

export type TerminatorOf<Op extends Terminator['op']> = Extract<Terminator, { op: Op }>;

/** An instruction or a terminator. */
export type Operation = Instruction | Terminator;

export interface Block {
  /** The index in `FunctionIr.blocks`, once the function is tidy. */
  id: number;
  instructions: Instruction[];
  terminator: Terminator;
  /** One entry for each edge. Valid once the function is tidy. */
  predecessors: Block[];
  /** Made by splitting or inlining. */
  isCopy: boolean;
}

/** What holds for the whole file: its names, and what the user has promised. */
export interface World {
  scopes: FileScopes;
  facts: FileFacts;
  assume: ReadonlySet<Assumption>;
  pureGetters: boolean;
  noDocumentAll: boolean;
}

export interface FunctionIr {
  unit: FunctionUnit;
  world: World;
  /** The nested functions that have an instruction of their own, and so are gone once it is. */
  closures: Set<Unit>;
  /** The entry first, which has no predecessors. A tidy function has only reachable blocks, in reverse postorder. */
  blocks: Block[];
  variables: Variable[];
  /** The variables of the function's own bindings. */
  own: Map<Binding, Variable>;
  /** The outer variables, by binding or global name. A binding can be a cell at one place and settled at another. */
  outerCells: Map<Binding | string, Variable>;
  outerRegisters: Map<Binding | 'this', Variable>;
  /** Results of analyses of the current graph; `tidy` drops them. */
  analyses: Map<unknown, unknown>;
}
