import { ITALIC_LEAN, type Text } from './draw/lettering'
import { layOut, type Page, type Plot } from './draw/page'
import { pathAttributes, short, type Path } from './draw/pen'
import type { Figure, Sheet } from './figure'
import { FACES, FONT_FAMILY } from './font/faces'
import type { PageOptions } from './page-options'

/** Editors that ignore embedded fonts fall back on these, which have the same widths. */
const FALLBACKS = "STIXGeneral, 'Times New Roman', Times, 'Liberation Serif', serif"

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

function pathElement(path: Path): string {
  const attributes = Object.entries(pathAttributes(path)).map(([name, value]) => `${name}="${value}"`)
  return `<path ${attributes.join(' ')}/>`
}

function textElement({ x, y, turned, glyphs }: Text, pinned: boolean): string {
  // Each span follows on from the last, so that none overlap in a viewer that substitutes a wider font.
  const spans = glyphs.map(({ text, italic, size, drop, along }, i) => {
    const lean = glyphs[i - 1]?.italic ? ` dx="${short(ITALIC_LEAN * glyphs[i - 1].size)}"` : ''
    const start = pinned ? ` x="${short(along)}"` : lean
    const shift = drop - (glyphs[i - 1]?.drop ?? 0)
    const slant = italic ? ' font-style="italic"' : ''
    return `<tspan${start}${shift ? ` dy="${short(shift)}"` : ''} font-size="${short(size)}"${slant}>${escaped(text)}</tspan>`
  })
  const place = `translate(${short(x)} ${short(y)})${turned ? ' rotate(-90)' : ''}`
  return `<text xml:space="preserve" transform="${place}">${spans.join('')}</text>`
}

function fontFace(style: string, url: string): string {
  return `@font-face{font-family:'${FONT_FAMILY}';font-style:${style};src:url(${url})}`
}

function plotElements({ box, paths }: Plot): string[] {
  const sides = Object.entries(box).map(([key, value]) => `${key}="${short(value)}"`)
  // Figures that share a web page must not share the name of their clip.
  const clip = `plot-${Object.values(box).map(Math.round).join('-')}`
  return [
    `<clipPath id="${clip}"><rect ${sides.join(' ')}/></clipPath>`,
    `<g clip-path="url(#${clip})">`,
    ...paths.map(pathElement),
    '</g>',
  ]
}

export function figureToSvg(figure: Figure | Sheet, options?: PageOptions): string {
  return pageToSvg(layOut(figure, options))
}

/** With `pinned`, each span has its own place. resvg would else set a whole line upright if italics lack one of its signs. */
export function pageToSvg({ title, plots, furniture, texts, ...page }: Page, pinned = false): string {
  const [width, height] = [short(page.width), short(page.height)]
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    '<g fill="none" stroke-linejoin="round">',
    ...plots.flatMap(plotElements),
    ...furniture.map(pathElement),
    '</g>',
    `<g font-family="'${FONT_FAMILY}', ${FALLBACKS}" text-rendering="geometricPrecision">`,
    ...texts.map((text) => textElement(text, pinned)),
    '</g>',
    `<style>${fontFace('normal', FACES.regular)}${fontFace('italic', FACES.italic)}</style>`,
    '</svg>\n',
  ].join('\n')
}
