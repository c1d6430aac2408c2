export const CLEAR = 256;
export const END = 257;
export const FIRST_FREE = 258;
export const TABLE_SIZE = 4096;
export const FIRST_WIDTH = 9;
export const LAST_WIDTH = 12;
