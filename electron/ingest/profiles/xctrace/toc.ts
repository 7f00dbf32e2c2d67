import { InputError } from '../../input-error';
import type { Reader } from '../../reader';
import { SAMPLING_SCHEMAS } from '../tables/sampling';
import { exportCommand, tableXpath } from './commands';

/** The output of `xctrace export --toc`, which lists a recording's tables and holds none of them. */
export const xctraceTocReader: Reader = {
  id: 'xctrace-toc',
  detect: ({ text }) => text.includes('<trace-toc'),

  async read({ head }) {
    const schema = [...SAMPLING_SCHEMAS.keys()].find((name) => head.text.includes(`schema="${name}"`));
    throw new InputError(
      `This is a table of contents, which holds no samples. Export them with: ${exportCommand(tableXpath(schema ?? 'time-profile'))}`,
    );
  },
};
