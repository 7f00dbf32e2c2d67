import { standardType } from '../builders';
import type { Nominal } from '../nodes';
import type { Spellings } from './cursor';

function allOfSort(sort: Nominal['sort'], names: Spellings<string>): Spellings<Nominal> {
  return Object.fromEntries(Object.entries(names).map(([spelling, name]) => [spelling, standardType(name, sort)]));
}

export const OPTIONAL = standardType('Optional', 'enum');

/** The types that are spelled `S` and a letter or two. */
export const STANDARD_TYPES: Spellings<Nominal> = {
  q: OPTIONAL,
  ...allOfSort('class', { cM: 'MainActor' }),
  ...allOfSort('struct', {
    A: 'AutoreleasingUnsafeMutablePointer',
    a: 'Array',
    b: 'Bool',
    D: 'Dictionary',
    d: 'Double',
    f: 'Float',
    h: 'Set',
    I: 'DefaultIndices',
    i: 'Int',
    J: 'Character',
    N: 'ClosedRange',
    n: 'Range',
    O: 'ObjectIdentifier',
    P: 'UnsafePointer',
    p: 'UnsafeMutablePointer',
    R: 'UnsafeBufferPointer',
    r: 'UnsafeMutableBufferPointer',
    S: 'String',
    s: 'Substring',
    u: 'UInt',
    V: 'UnsafeRawPointer',
    v: 'UnsafeMutableRawPointer',
    W: 'UnsafeRawBufferPointer',
    w: 'UnsafeMutableRawBufferPointer',
    cC: 'CheckedContinuation',
    cc: 'UnsafeContinuation',
    cE: 'CancellationError',
    ce: 'UnownedSerialExecutor',
    cG: 'TaskGroup',
    cg: 'ThrowingTaskGroup',
    cJ: 'UnownedJob',
    cP: 'TaskPriority',
    cS: 'AsyncStream',
    cs: 'AsyncThrowingStream',
    cT: 'Task',
    ct: 'UnsafeCurrentTask',
  }),
  ...allOfSort('protocol', {
    B: 'BinaryFloatingPoint',
    E: 'Encodable',
    e: 'Decodable',
    F: 'FloatingPoint',
    G: 'RandomNumberGenerator',
    H: 'Hashable',
    j: 'Numeric',
    K: 'BidirectionalCollection',
    k: 'RandomAccessCollection',
    L: 'Comparable',
    l: 'Collection',
    M: 'MutableCollection',
    m: 'RangeReplaceableCollection',
    Q: 'Equatable',
    T: 'Sequence',
    t: 'IteratorProtocol',
    U: 'UnsignedInteger',
    X: 'RangeExpression',
    x: 'Strideable',
    Y: 'RawRepresentable',
    y: 'StringProtocol',
    Z: 'SignedInteger',
    z: 'BinaryInteger',
    cA: 'Actor',
    cF: 'Executor',
    cf: 'SerialExecutor',
    ch: 'TaskExecutor',
    cI: 'AsyncIteratorProtocol',
    ci: 'AsyncSequence',
  }),
};

/** The old scheme had fewer abbreviations, and two that have since changed their meaning. */
export const OLD_STANDARD_TYPES: Spellings<Nominal> = {
  ...Object.fromEntries('abdfiPpqRrSuVv'.split('').map((letter) => [letter, STANDARD_TYPES[letter]])),
  c: standardType('UnicodeScalar'),
  Q: standardType('ImplicitlyUnwrappedOptional', 'enum'),
};
