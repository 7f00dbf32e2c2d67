export interface Constraint {
  address: string;
  text: string;
}

const CONSTRAINT = /^"?<([\w.]{1,100}): ?(0x[0-9a-f]+)(?:@(\S+))? (.*)$/;
const STATE = / {1,8}\((?:(?:in)?active(?:, names: (.*))?|Names: (.*))\)$/;

/** `<NSLayoutConstraint:0x6000 'name' UIView:0x1048.width == 320   (active)>` reads `UIView.width == 320 (name)`. */
export function parseConstraint(line: string): Constraint | null {
  const match = CONSTRAINT.exec(line);
  if (!match) return null;
  const [, className, address, place, rest] = match;
  const described = rest
    .replace(/>"?[,.]?$/, '')
    .replace(/\\U([0-9a-f]{4})/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\\(["\\])/g, '$1')
    .replace(/: ?0x[0-9a-f]+/g, '');
  const state = STATE.exec(described);
  const [lead, identifier, mask] = /^(?:'([^']*)' )?(h=\S{3} v=\S{3} )?/.exec(described) ?? [''];
  const superview = /'\|':([^\s,']+)/.exec(state?.[1] ?? state?.[2] ?? '')?.[1];
  const notes = [
    superview && `| is ${superview}`,
    identifier,
    mask && 'from the autoresizing mask',
    className === 'NSContentSizeLayoutConstraint' && 'from the content size',
    place?.replace('#', ':'),
  ].filter(Boolean);
  const body = described.slice(lead.length, state?.index).trim();
  return { address, text: notes.length > 0 ? `${body} (${notes.join('; ')})` : body };
}

/** A view's text is the user's data, and differs between repeats of one fault. */
export const withoutViewText = (text: string): string =>
  text.replace(/(?<=\w)'.{0,200}?'(?=[.\](;)]|$| [-=<>*+(])/g, '');
