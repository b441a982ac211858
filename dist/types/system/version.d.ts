/** The same as in package.json; a test holds the two together. */
export declare const VERSION = "0.2.0";
