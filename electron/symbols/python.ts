const STANDARD_LIBRARY = /^<frozen |[\\/]lib(?:64)?[\\/](?:python|pypy)\d[\d.]*t?[\\/]|\\Python\d+\\Lib\\/i;
const INSTALLED_PACKAGE = /[\\/](?:site|dist)-packages[\\/]/;

export const isPythonStandardLibrary = (file: string): boolean =>
  STANDARD_LIBRARY.test(file) && !INSTALLED_PACKAGE.test(file);
