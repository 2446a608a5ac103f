// The compiler's own test of assignment is too lenient for this. It passes a function that has lost a parameter, options
// that have lost a field, and a method that takes less. So we walk its types, and ask it only about the leaves.
import ts from 'typescript';

const { Any, Unknown, Void, Never, Instantiable, Object: Plain } = ts.TypeFlags;

/** Whether a value goes out to the user's program, or comes in from it. A type that is only named may do either. */
const OUT = 1;
const IN = -1;
const EITHER = 0;

/** A program gets these from magnon, and only hands them back. So they may gain fields that are not optional. */
const HANDLES = ['Lattice', 'Bonds', 'ChainTables'];

/** A break is its path, followed by its cause. */
type Breaks = readonly string[];
const under = (step: string, breaks: Breaks): Breaks => breaks.map((each) => step + each);

/** The breaks of the candidate that fits best. */
function fewest<Each>(candidates: readonly Each[], judge: (each: Each) => Breaks): Breaks {
  let best: Breaks | undefined;
  for (const each of candidates) {
    const breaks = judge(each);
    if (breaks.length === 0) return breaks;
    if (!best || breaks.length < best.length) best = breaks;
  }
  return best ?? [' is gone'];
}

const isObject = (type: ts.Type): boolean =>
  type.isIntersection() ? type.types.every(isObject) : Boolean(type.flags & (Plain | Instantiable));

/** A class or an interface of the language or of another library. */
const isForeign = ({ symbol }: ts.Type): boolean =>
  Boolean(symbol?.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)) &&
  /node_modules\/(?!@magnon)[^/]+\/(?!.*node_modules)/.test(
    symbol.declarations?.[0].getSourceFile().fileName ?? '',
  );

const isPublic = ({ name, valueDeclaration: node }: ts.Symbol): boolean =>
  !/^(#|__@|prototype$)/.test(name) &&
  !(node && ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);

/**
 * For each pair of modules, how the present one breaks a program that was written against the old one. New exports, new
 * optional parameters and fields, wider arguments, and new fields or variants of a result are no break.
 */
export function breaksOf(
  checker: ts.TypeChecker,
  modules: (readonly [old: ts.Symbol, now: ts.Symbol])[],
): Breaks[] {
  const target = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exports = modules.map(([old, now]) =>
    checker.getExportsOfModule(old).map((each) => {
      const kept = checker.tryGetMemberInModuleExports(each.name, now);
      return { name: each.name, old: target(each), now: kept && target(kept) };
    }),
  );
  const handles = new Map(
    exports.flat().flatMap(({ name, old, now }) => (now && HANDLES.includes(name) ? [[old, now]] : [])),
  );
  const known = [IN, EITHER, OUT].map(() => new Map<ts.Type, Map<ts.Type, Breaks>>());
  const membersOf = (type: ts.Type): ts.Type[] => {
    if (type.isUnion()) return type.types.flatMap(membersOf);
    if (!(type.flags & Instantiable)) return type.flags & Never ? [] : [type];
    const bound = checker.getBaseConstraintOfType(type);
    return bound === type ? [type] : membersOf(bound ?? checker.getAnyType());
  };
  const changed = (old: ts.Type, now: ts.Type): Breaks => [
    ` was ${checker.typeToString(old)}, and is ${checker.typeToString(now)}`,
  ];

  const fieldOf = (type: ts.Type | undefined, name: string): ts.Type | undefined => {
    const field = type?.getProperty(name);
    return field && checker.getTypeOfSymbol(field);
  };

  /** A pair that is met again within itself counts as sound there. */
  function compare(old: ts.Type, now: ts.Type, flow: number): Breaks {
    if (old === now) return [];
    const pairs = known[flow + 1];
    const ofOld = pairs.get(old) ?? new Map<ts.Type, Breaks>();
    pairs.set(old, ofOld);
    if (!ofOld.has(now)) ofOld.set(now, []).set(now, compareUnions(old, now, flow));
    return ofOld.get(now) ?? [];
  }

  function compareUnions(old: ts.Type, now: ts.Type, flow: number): Breaks {
    const [olds, nows] = [old, now].map(membersOf);
    const [given, wanted] = flow === IN ? [olds, nows] : [nows, olds];
    if (given.some(({ flags }) => flags & Any) || wanted.some(({ flags }) => flags & (Any | Unknown)))
      return [];
    if (wanted.length === 1 && wanted[0].flags & Void) return [];
    const fits = (member: ts.Type) =>
      wanted.some((each) =>
        isObject(member) && isObject(each)
          ? true
          : checker.isTypeAssignableTo(member, flow === IN ? each : checker.getBaseTypeOfLiteralType(each)),
      );
    if (flow !== EITHER && !given.every(fits)) return changed(old, now);
    return olds
      .filter(isObject)
      .flatMap((member) =>
        fewest(nows.filter(isObject), (each) =>
          olds.length > 1 || nows.length > 1
            ? compare(member, each, flow)
            : compareObjects(member, each, flow),
        ),
      );
  }

  function compareObjects(old: ts.Type, now: ts.Type, flow: number): Breaks {
    const handle = flow === IN && handles.get(old.symbol);
    if (handle)
      return checker.isTypeAssignableTo(checker.getDeclaredTypeOfSymbol(handle), now)
        ? []
        : changed(old, now);
    const isList = (type: ts.Type) => checker.isArrayType(type) || checker.isTupleType(type);
    const [oldItem, item] = [old, now].map((type) => isList(type) && type.getNumberIndexType());
    if (oldItem && item) return under('[]', compare(oldItem, item, flow));
    if (isForeign(old) && old.symbol === now.symbol) {
      const [olds, nows] = [old, now].map((type) => checker.getTypeArguments(type as ts.TypeReference));
      return olds.flatMap((each, at) => (nows[at] ? compare(each, nows[at], flow) : []));
    }
    // A schema of another class counts by what it gives.
    const [oldParsed, parsed] = [old, now].map((type) => fieldOf(fieldOf(type, '_zod'), 'output'));
    if (oldParsed && parsed) return compare(oldParsed, parsed, flow);
    if ([old, now].some((type) => isForeign(type) || isList(type))) {
      const isSound =
        flow === IN ? checker.isTypeAssignableTo(old, now) : checker.isTypeAssignableTo(now, old);
      return isSound || flow === EITHER ? [] : changed(old, now);
    }
    const [oldIndex, index] = [old, now].map((type) => type.getStringIndexType());
    const fields = old.getProperties().filter(isPublic);
    const demanded = now
      .getProperties()
      .filter((field) => isPublic(field) && !(field.flags & ts.SymbolFlags.Optional))
      .filter(({ name }) => flow === IN && !old.getProperty(name));
    return [
      ...demanded.map(({ name }) => `.${name} is newly required`),
      ...fields.flatMap((field) => {
        const kept = now.getProperty(field.name);
        const type = kept ? checker.getTypeOfSymbol(kept) : index;
        // A parameter's `given` is never set. It is the type of what a program passes in.
        const own = field.name === 'given' ? -flow : flow;
        return under(
          `.${field.name}`,
          type ? compare(checker.getTypeOfSymbol(field), type, own) : [' is gone'],
        );
      }),
      ...(oldIndex && index ? under('[]', compare(oldIndex, index, flow)) : []),
      ...[ts.SignatureKind.Call, ts.SignatureKind.Construct].flatMap((kind) =>
        checker
          .getSignaturesOfType(old, kind)
          .flatMap((call) =>
            fewest(checker.getSignaturesOfType(now, kind), (each) => compareCalls(call, each, flow)),
          ),
      ),
    ];
  }

  /** A call's parameters, with one for each element of a tuple that is spread. */
  const placesOf = (call: ts.Signature) =>
    call.parameters.flatMap((symbol, at) => {
      const node = symbol.valueDeclaration as ts.ParameterDeclaration;
      const type = checker.getTypeOfSymbol(symbol);
      const name = ts.isIdentifier(node.name) ? symbol.name : `${at + 1}`;
      if (!node.dotDotDotToken) return { name, isRequired: !checker.isOptionalParameter(node) };
      if (!checker.isTupleType(type)) return { name, isRequired: false };
      const { elementFlags } = (type as ts.TupleTypeReference).target;
      return elementFlags.map((flags) => ({ name, isRequired: flags === ts.ElementFlags.Required }));
    });

  function compareCalls(old: ts.Signature, now: ts.Signature, flow: number): Breaks {
    const [olds, nows] = [old, now].map(placesOf);
    const demanded = nows.filter(({ isRequired }, at) => flow === OUT && isRequired && !olds[at]?.isRequired);
    return [
      ...demanded.map(({ name }) => `(${name}) is newly required`),
      ...olds.flatMap(({ name }, at) => {
        const [oldType, type] = [old, now].map((call) => call.getTypeParameterAtPosition(at));
        return under(`(${name})`, nows[at] ? compare(oldType, type, -flow) : [' is gone']);
      }),
      ...under('()', compare(old.getReturnType(), now.getReturnType(), flow)),
    ];
  }

  return exports.map((ofModule) =>
    ofModule.flatMap(({ name, old, now }) => {
      if (!now) return `${name} is gone`;
      return under(
        name,
        old.flags & ts.SymbolFlags.Value
          ? compare(checker.getTypeOfSymbol(old), checker.getTypeOfSymbol(now), OUT)
          : compare(checker.getDeclaredTypeOfSymbol(old), checker.getDeclaredTypeOfSymbol(now), EITHER),
      );
    }),
  );
}
