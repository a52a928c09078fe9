// Paints an answer on a canvas. All coordinates are the plate's own, with y up.

const coldToHot = [[58, 110, 180], [140, 190, 220], [245, 238, 215], [243, 168, 100], [200, 66, 48]];

export const scale = `linear-gradient(to left, ${coldToHot.map(colour => `rgb(${colour})`)})`;

export function draw(canvas, question, answer, showMesh) {
  const pixels = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.width = canvas.height = pixels;
  const pen = canvas.getContext("2d");
  const stroke = (path, colour, width) => {
    pen.strokeStyle = colour;
    pen.lineWidth = width / canvas.clientWidth;
    pen.stroke(path);
  };

  pen.setTransform(pixels, 0, 0, -pixels, 0, pixels);
  pen.lineCap = "round";
  // The samples are at the centres of the image's pixels, so half a pixel hangs over each edge.
  pen.drawImage(colours(answer.temperature, answer.size), 0.5, 0.5, answer.size - 1, answer.size - 1, 0, 0, 1, 1);
  if (showMesh) stroke(mesh(question.cells), "#0004", 0.5);
  stroke(contours(answer.temperature, answer.size, 20), "#fffb", 1.2);
  stroke(contours(answer.stream, answer.size, 21), "#1c2430c0", 1.3);

  const disc = new Path2D();
  disc.arc(question.x, question.y, question.radius, 0, 2 * Math.PI);
  stroke(disc, "#fff", 5);
  stroke(disc, "#1c2430", 2.5);
}

function colours(values, size) {
  const image = new ImageData(size, size), last = coldToHot.length - 1;
  values.forEach((value, k) => {
    const place = Math.min(Math.max(value, 0), 1) * last, low = Math.min(Math.floor(place), last - 1);
    image.data.set([...coldToHot[low].map((part, c) => part + (place - low) * (coldToHot[low + 1][c] - part)), 255], 4 * k);
  });
  const bitmap = new OffscreenCanvas(size, size);
  bitmap.getContext("2d").putImageData(image, 0, 0);
  return bitmap;
}

// The lines that split values from 0 to 1 into equal bands, one segment for each triangle of samples that a line crosses.
function contours(values, size, bands) {
  const path = new Path2D();
  const cross = corners => {
    const heights = corners.map(k => values[k] * bands);
    for (let level = Math.max(1, Math.ceil(Math.min(...heights))); level < Math.min(bands, Math.max(...heights)); level++) {
      let started = false;
      for (const [a, b] of [[0, 1], [1, 2], [2, 0]]) {
        if (heights[a] > level === heights[b] > level) continue;
        const t = (level - heights[a]) / (heights[b] - heights[a]);
        const between = of => ((1 - t) * of(corners[a]) + t * of(corners[b])) / (size - 1);
        path[started ? "lineTo" : "moveTo"](between(k => k % size), between(k => Math.floor(k / size)));
        started = true;
      }
    }
  };

  for (let k = 0; k < size * (size - 1); k++) {
    if (k % size === size - 1) continue;
    cross([k, k + 1, k + size + 1]);
    cross([k, k + size + 1, k + size]);
  }
  return path;
}

function mesh(cells) {
  const path = new Path2D();
  for (let k = 0; k < cells; k++) {
    const s = k / cells;
    for (const [x0, y0, x1, y1] of [[s, 0, s, 1], [0, s, 1, s], [s, 0, 1, 1 - s], [0, 1 - s, s, 1]]) {
      path.moveTo(x0, y0);
      path.lineTo(x1, y1);
    }
  }
  return path;
}
