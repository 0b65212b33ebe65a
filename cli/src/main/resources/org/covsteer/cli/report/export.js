// Saves a chart as an SVG file that stands alone.

/** The chart as it is shown. The browser's serialiser escapes the names. */
function svgText(canvas) {
  const svg = canvas.querySelector('svg').cloneNode(true);
  svg.removeAttribute('style');
  svg.setAttribute('viewBox', `0 0 ${svg.getAttribute('width')} ${svg.getAttribute('height')}`);
  // Several converters to PDF ignore dominant-baseline and the font shorthand.
  for (const text of svg.querySelectorAll('text')) {
    text.setAttribute('font-family', FONT);
    text.setAttribute('font-size', parseFloat(text.style.fontSize) || FONT_SIZE);
    text.setAttribute('dy', '0.35em');
    text.removeAttribute('dominant-baseline');
    text.removeAttribute('style');
  }
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}

function saveSvg(canvas, name) {
  const href = URL.createObjectURL(new Blob([svgText(canvas)], { type: 'image/svg+xml' }));
  element('a', { href, download: `${name}.svg` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
