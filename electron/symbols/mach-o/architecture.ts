const X86 = 7;
const ARM = 12;
const ABI_64 = 0x0100_0000;
const ABI_64_32 = 0x0200_0000;
/** The top byte of a subtype holds capabilities, such as the version of pointer authentication. */
const SUBTYPE_MASK = 0x00ff_ffff;

const PROCESSORS = new Map<number, { family: string; subtypes?: Record<number, string> }>([
  [X86, { family: 'i386' }],
  [X86 | ABI_64, { family: 'x86_64', subtypes: { 8: 'x86_64h' } }],
  [
    ARM,
    {
      family: 'arm',
      subtypes: { 6: 'armv6', 9: 'armv7', 11: 'armv7s', 12: 'armv7k', 14: 'armv6m', 15: 'armv7m', 16: 'armv7em' },
    },
  ],
  [ARM | ABI_64, { family: 'arm64', subtypes: { 2: 'arm64e' } }],
  [ARM | ABI_64_32, { family: 'arm64_32' }],
]);

export function architectureName(cpuType: number, cpuSubtype: number): string {
  const processor = PROCESSORS.get(cpuType);
  return processor?.subtypes?.[cpuSubtype & SUBTYPE_MASK] ?? processor?.family ?? `cpu 0x${cpuType.toString(16)}`;
}

/** On 32-bit ARM the lowest bit of a function's address marks Thumb code. */
export const hasThumbBit = (cpuType: number): boolean => cpuType === ARM;
