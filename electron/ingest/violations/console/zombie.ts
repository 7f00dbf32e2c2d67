import { Excerpt } from '../report';
import type { ReportFormat } from '../report-format';
import { Echoes } from './echoes';
import { headOf } from './wording';

const MESSAGE = /\*\*\* ([-+]\[[^\]]{1,500}\]): (message sent to deallocated instance(?: \S+)?)/;

export const zombie: ReportFormat = {
  cues: ['to deallocated'],
  recogniser(run, clock) {
    const echoes = new Echoes(run);
    return {
      isOpen: false,
      line(line) {
        const match = MESSAGE.exec(headOf(line.text));
        if (!match) return false;
        echoes.add(match[0], new Excerpt(line, clock), { kind: 'zombie', title: match[1], message: match[2] });
        return true;
      },
      end() {},
    };
  },
};
