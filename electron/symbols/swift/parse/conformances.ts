import type { Conformance, Node } from '../nodes';
import { underSignature } from './generics';
import type { Operator, Operators, Parser } from './parser';

export function popConformance(parser: Parser): Conformance {
  const signature = parser.popSignature();
  const module = parser.popModule();
  const protocol = parser.popProtocol();
  return { kind: 'conformance', type: underSignature(signature, parser.popType()), protocol, module };
}

type Step = (parser: Parser) => unknown;
const type: Step = (parser) => parser.popType();
const protocol: Step = (parser) => parser.popProtocol();
const index: Step = (parser) => parser.index();
const path: Step = (parser) => parser.pop('conformancePath');
const paths: Step = (parser) => parser.popList(path);
const reference: Step = (parser) => parser.popIf('conformanceReference') ?? [parser.popModule(), parser.popProtocol()];

function skipping(steps: Step[], result: Node): Operator {
  return (parser) => {
    for (const step of steps) step(parser);
    return result;
  };
}

/** How a generic argument comes to conform is part of a type's name but is never shown, so it is only checked. */
export const CONFORMANCE_OPERATORS: Operators = {
  HP: skipping([protocol], { kind: 'conformanceReference' }),
  Hp: skipping([protocol], { kind: 'conformanceReference' }),
  HC: skipping([paths, reference, type], { kind: 'conformancePath' }),
  HD: skipping([index, protocol, type], { kind: 'conformancePath' }),
  HI: skipping([index, protocol, path], { kind: 'conformancePath' }),
  HA: skipping([index, protocol, type, path], { kind: 'conformancePath' }),
  HO: skipping([type, path], { kind: 'conformancePath' }),
  HX: skipping([paths], { kind: 'conformancePath' }),
  g: skipping([index, path], { kind: 'retroactiveConformance' }),
};
