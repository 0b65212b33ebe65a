/**
 * The HTML report. The classes here gather the numbers as JSON, and the scripts among this
 * package's resources draw them in the browser.
 */
package org.covsteer.cli.report;
