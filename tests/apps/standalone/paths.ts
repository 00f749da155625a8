export const PATHS = { about: 'about' } as const;
export const COLOURS = ['red', 'grün'];
