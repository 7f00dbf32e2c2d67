import { giveUp, MAX_DEPTH } from '../give-up';
import type { BoundType, Closure, Context, Extension, Member, Name, Type } from '../nodes';
import { printAll, type Printer } from './printer';
import { needsSpace, printFunctionType } from './types';

export function printName(printer: Printer, name: Name): string {
  if (name.kind === 'identifier') return name.text;
  const text = printer.print(name.name);
  if (name.kind === 'localName') return `${text} #${name.ordinal}`;
  return printer.isFull ? `(${text} in ${name.file})` : text;
}

export function printContext(printer: Printer, context: Exclude<Context, BoundType>): string {
  switch (context.kind) {
    case 'module':
      return context.name;
    case 'location':
      return printer.print(context.title);
    case 'extension':
      return printExtension(printer, context);
    case 'static':
      return `static ${printer.print(context.parent)}`;
    case 'unnamed':
      return printer.print(context.title) + printer.print(context.parent);
    case 'closure':
      return printClosure(printer, context);
    case 'unknownContext':
      return qualify(printer, context.parent, `(unknown context at ${context.address})`);
    case 'nominal':
      return place(printer, context, printer.print(context.name));
    case 'member':
      return place(printer, context, printMemberName(printer, context) + printMemberType(printer, context));
  }
}

function place(printer: Printer, { name, parent }: { name: Name; parent: Context }, text: string): string {
  return name.kind === 'localName' ? within(printer, parent, text) : qualify(printer, parent, text);
}

function within(printer: Printer, parent: Context, text: string): string {
  return parent.kind === 'module' && !printer.isFull ? text : `${text} in ${printer.print(parent)}`;
}

/** Types and modules go before a name, with dots. From the first function or local type on, the rest follows "in". */
function qualify(printer: Printer, parent: Context, text: string): string {
  let [context, path] = [parent, text];
  for (let depth = 0; context.kind === 'nominal' && context.name.kind !== 'localName'; depth++) {
    if (depth > MAX_DEPTH) giveUp();
    path = `${printer.print(context.name)}.${path}`;
    context = context.parent;
  }
  switch (context.kind) {
    case 'module':
      return printer.isFull ? `${context.name}.${path}` : path;
    case 'extension':
    case 'bound':
    case 'unknownContext':
      return `${printer.print(context)}.${path}`;
    default:
      return within(printer, context, path);
  }
}

function printExtension(printer: Printer, { module, extended, signature }: Extension): string {
  const type = printer.print(extended) + (signature ? printer.print(signature) : '');
  return printer.isFull ? `(extension in ${module.name}):${type}` : type;
}

function printClosure(printer: Printer, { isImplicit, ordinal, type, parent }: Closure): string {
  const title = `${isImplicit ? 'implicit ' : ''}closure #${ordinal}`;
  if (!printer.isFull) return within(printer, parent, title);
  return within(printer, parent, `${title} ${isCallable(type) ? '' : ': '}${printer.print(type)}`);
}

function printMemberName(printer: Printer, { name, accessor, file }: Member): string {
  const text = (printer.isFull && file !== undefined ? `(in ${file}).` : '') + printer.print(name);
  if (accessor === undefined) return text;
  return name.kind === 'localName' ? `${accessor} of ${text}` : `${text}.${accessor}`;
}

function printMemberType(printer: Printer, member: Member): string {
  const { sort, name, type } = member;
  if (type === null) return '';
  if (sort === 'storage' || !isCallable(type))
    return printer.isFull ? ` : ${printLabelled(printer, member, type)}` : '';
  return (name.kind === 'localName' || needsSpace(type) ? ' ' : '') + printLabelled(printer, member, type);
}

function printLabelled(printer: Printer, { sort, labels, typeArguments = [] }: Member, type: Type): string {
  const inner = type.kind === 'generic' ? type.type : type;
  // Swift's tools have no sound spelling for the bound arguments of anything but a function.
  if (typeArguments.length > 0 && sort !== 'function') giveUp();
  if (inner.kind !== 'function') return printer.print(type);
  const call = printFunctionType(printer, inner, labels);
  if (typeArguments.length > 0) return `<${printAll(printer, typeArguments)}>${call}`;
  return type.kind === 'generic' ? printer.print(type.signature) + (needsSpace(inner) ? ' ' : '') + call : call;
}

/** Whether the type reads as a parameter list after a name. Any other follows a colon. */
function isCallable(type: Type): boolean {
  const inner = type.kind === 'generic' ? type.type : type;
  return inner.kind === 'function' && [null, '@convention(c)', '@convention(thin)'].includes(inner.convention);
}
