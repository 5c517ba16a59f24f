import { layOut, type Text } from './draw/page'
import { capOf, pathData, type Path } from './draw/pen'
import type { Figure } from './figure'
import { FACES, FONT_FAMILY } from './font/faces'
import type { PageOptions } from './page-options'

/** Editors that ignore embedded fonts fall back on these, which have the same widths. */
const FALLBACKS = "STIXGeneral, 'Times New Roman', Times, 'Liberation Serif', serif"

const short = (value: number) => Math.round(value * 100) / 100

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

function pathElement(path: Path): string {
  const { colour, opacity, stroke } = path
  const dash = stroke?.dash.length ? ` stroke-dasharray="${stroke.dash.map(short).join(' ')}"` : ''
  const paint = stroke
    ? `stroke="${colour}" stroke-width="${short(stroke.width)}" stroke-linecap="${capOf(stroke)}"${dash}`
    : `fill="${colour}"`
  return `<path ${paint}${opacity < 1 ? ` opacity="${short(opacity)}"` : ''} d="${pathData(path)}"/>`
}

function textElement({ x, y, turned, glyphs }: Text): string {
  const spans = glyphs.map(({ text, italic, size, along, drop }) => {
    const slant = italic ? ' font-style="italic"' : ''
    return `<tspan x="${short(along)}" y="${short(drop)}" font-size="${short(size)}"${slant}>${escaped(text)}</tspan>`
  })
  const place = `translate(${short(x)} ${short(y)})${turned ? ' rotate(-90)' : ''}`
  return `<text xml:space="preserve" transform="${place}">${spans.join('')}</text>`
}

function fontFace(style: string, url: string): string {
  return `@font-face{font-family:'${FONT_FAMILY}';font-style:${style};src:url(${url})}`
}

export function figureToSvg(figure: Figure, options?: PageOptions): string {
  const { title, data, plot, furniture, texts, ...page } = layOut(figure, options)
  const [width, height] = [short(page.width), short(page.height)]
  const box = Object.entries(plot).map(([key, value]) => `${key}="${short(value)}"`)
  // Figures that share a web page must not share the name of their clip.
  const clip = `plot-${Object.values(plot).map(Math.round).join('-')}`
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}pt" height="${height}pt" viewBox="0 0 ${width} ${height}">`,
    `<title>${escaped(title)}</title>`,
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    `<clipPath id="${clip}"><rect ${box.join(' ')}/></clipPath>`,
    '<g fill="none" stroke-linejoin="round">',
    `<g clip-path="url(#${clip})">`,
    ...data.map(pathElement),
    '</g>',
    ...furniture.map(pathElement),
    '</g>',
    `<g font-family="'${FONT_FAMILY}', ${FALLBACKS}" text-rendering="geometricPrecision">`,
    ...texts.map(textElement),
    '</g>',
    `<style>${fontFace('normal', FACES.regular)}${fontFace('italic', FACES.italic)}</style>`,
    '</svg>\n',
  ].join('\n')
}
