/** A picture of an SVG document that states its width and height. */
export async function svgToPng(svg: string, background = "#ffffff", scale = 3): Promise<Blob> {
  const MAX_SIDE = 16_000;
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  await image.decode();
  const fitted = Math.min(scale, MAX_SIDE / Math.max(image.width, image.height));
  const canvas = new OffscreenCanvas(Math.ceil(image.width * fitted), Math.ceil(image.height * fitted));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser cannot draw a picture this large.");
  context.fillStyle = background;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
