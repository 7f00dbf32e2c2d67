/** The one table of commands. It feeds the application menu and the keys. */

export type MenuName = 'File' | 'Export' | 'Edit' | 'View' | 'Call Tree';

export interface Command {
  title: string;
  menu: MenuName;
  /** In Electron's notation. */
  keys?: string;
  /** A divider goes above it in the menu. */
  startsSection?: boolean;
}

const TABLE = {
  open: { title: 'Open…', menu: 'File', keys: 'CmdOrCtrl+O' },
  openFolder: { title: 'Open .trace Bundle…', menu: 'File' },
  addToRun: { title: 'Add Files to Run…', menu: 'File', keys: 'CmdOrCtrl+Shift+O' },
  openExamples: { title: 'Open the Example Pair', menu: 'File' },
  exportFolded: { title: 'Folded Stacks…', menu: 'Export' },
  exportSpeedscope: { title: 'speedscope…', menu: 'Export' },
  exportPprof: { title: 'pprof…', menu: 'Export' },
  exportCsv: { title: 'CSV…', menu: 'Export' },
  closeRun: { title: 'Close Run', menu: 'File', keys: 'CmdOrCtrl+W', startsSection: true },
  filter: { title: 'Filter', menu: 'Edit', keys: 'CmdOrCtrl+F', startsSection: true },
  compare: { title: 'Compare Side by Side', menu: 'View', keys: 'CmdOrCtrl+\\' },
  clearRange: { title: 'Clear Inspection Range', menu: 'View', keys: 'Escape', startsSection: true },
  zoomToRange: { title: 'Zoom to Inspection Range', menu: 'View', keys: 'CmdOrCtrl+=' },
  zoomToFit: { title: 'Zoom to Fit', menu: 'View', keys: 'CmdOrCtrl+0' },
  invert: { title: 'Invert Call Tree', menu: 'Call Tree', keys: 'CmdOrCtrl+I' },
  hideSystem: { title: 'Hide System Libraries', menu: 'Call Tree', keys: 'CmdOrCtrl+Shift+H' },
  flattenRecursion: { title: 'Flatten Recursion', menu: 'Call Tree', keys: 'CmdOrCtrl+Shift+F' },
  byThread: { title: 'Separate by Thread', menu: 'Call Tree', keys: 'CmdOrCtrl+Shift+Y' },
  expandHeaviest: { title: 'Open Heaviest Path', menu: 'Call Tree', keys: '*', startsSection: true },
  collapseAll: { title: 'Collapse All', menu: 'Call Tree' },
} as const satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;

export const COMMANDS: Record<CommandId, Command> = TABLE;

export const COMMAND_IDS = Object.keys(TABLE).filter((id): id is CommandId => id in TABLE);

export const commandsIn = (menu: MenuName): CommandId[] => COMMAND_IDS.filter((id) => COMMANDS[id].menu === menu);
