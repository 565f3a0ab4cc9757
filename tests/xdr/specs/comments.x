/* Comments that would be code, links or HTML if they were taken as Markdown. */

/*
 * ```
 * panic!("fenced");
 * ```
 *
 * ~~~rust
 * panic!("tildes");
 * ~~~
 *
 *     panic!("indented");
 *
 * -      panic!("in a list");
 * 1.     panic!("in a numbered list");
 * >      panic!("in a quotation");
 */
const FENCES = 1;

// See [missing], [`Missing`], <b>, Vec<T> and https://example.com/a_b. */ "#] \n /*
const LINKS = 2;

//! Not an inner comment.
/** Not a block of docs. */
/**/
/***/
const MARKERS = 3;

/* One ` tick,
   and ` another <i> */
const TICKS = 4;
