/** As in package.json. A test holds the two equal. */
export const VERSION = "0.2.0";
