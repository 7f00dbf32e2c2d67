export { tableXml } from '../../samples/xctrace-writer';

/** Defines thread 900 and process 902. */
export const MAIN_THREAD_CELL =
  '<thread id="900" fmt="Main Thread (0x2a) (Shop (beta), pid: 7)"><tid id="901" fmt="0x2a">42</tid><process id="902" fmt="Shop (beta) (7)"><pid id="903" fmt="7">7</pid></process></thread>';
