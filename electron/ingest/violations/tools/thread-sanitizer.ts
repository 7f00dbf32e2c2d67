import type { Sanitizer } from './sanitizer-report';

const HEADLINE = /(?:WARNING|ERROR): ThreadSanitizer: (\S.*)/;
const ACCESS = /^(?:previous )?(?:atomic )?(?:read|write|modifying|mutating|read-only)\b.{0,200} by .*:$/i;
const OTHER_HEADING = /^(?:Location is|Mutex M\d|Thread T\d|As if synchronized|Signal \d|and:|Issue is caused by)/;
const REMARK = /^(?:Cycle in lock order graph|Hint:|And \d+ more similar|==\d+==(?:The signal|Hint))/;
const ADDRESS = / at (0x[0-9a-f]+)/;

export const threadSanitizer: Sanitizer = {
  kind: 'thread-sanitizer',
  cue: 'ThreadSanitizer',
  maxStrayLines: 20,
  alwaysHasSummary: true,

  begin(text) {
    const description = HEADLINE.exec(text)?.[1].replace(/ \(p(?:id=|c 0x).*/, '');
    if (!description) return null;
    const title = description.replace(/ on (?:unknown )?address.*| 0x.*/, '');
    return { title, message: title === description ? '' : description, facts: {}, stacks: [{ title: '', frames: [] }] };
  },

  extend(finding, text) {
    const { stacks, facts } = finding;
    if (REMARK.test(text)) {
      if (text.startsWith('Cycle')) finding.message = text;
      return true;
    }
    const isAccess = ACCESS.test(text);
    if (!isAccess && !OTHER_HEADING.test(text)) return false;

    const title = text.replace(ADDRESS, '').replace(/ \(tid=[^)]{0,40}\)|(?: at| here)?:$/g, '');
    const isLocation = text.startsWith('Location is ');
    if (isLocation) facts.Location = title.slice('Location is '.length);
    if (isAccess) {
      const address = ADDRESS.exec(text)?.[1];
      if (address) facts.Address ??= address;
      finding.message += `${finding.message ? '. ' : ''}${title}`;
    }
    if (text.endsWith('is a GCD worker thread')) facts[text.split(' ', 2).join(' ')] = 'GCD worker thread';
    if (!text.endsWith(':')) return true;

    const [blamed] = stacks;
    const isFirst = stacks.length === 1 && blamed.title === '' && blamed.frames.length === 0;
    if (isFirst && !isLocation && !text.startsWith('Previous')) blamed.title = title;
    else stacks.push({ title, frames: [] });
    return true;
  },
};
