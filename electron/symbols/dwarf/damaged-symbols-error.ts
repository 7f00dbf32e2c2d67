/** A Mach-O file or its DWARF cannot be trusted. The message is a sentence that names the cause. */
export class DamagedSymbolsError extends Error {}
