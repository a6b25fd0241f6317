// What lies under the people: the floor's picture, smoke, shades and the renderer's diagrams of equipment.

/** @typedef {import("../lib/types.js").Diagram} Diagram */
/** @typedef {import("../lib/types.js").Box} Box */
/** @typedef {import("../lib/types.js").Point} Point */
/** @typedef {import("./camera.js").Camera} Camera */

const FINEST = 1.2; // pixels, under which a detail is left out
const STRIPES = 9; // pixels between those that hatch what is out of sight

/** Pictures by their use. While a new one loads, the last stands in for it. */
export class Pictures {
  /** @param {() => void} loaded */
  constructor(loaded) {
    this.loaded = loaded;
    /** @type {Map<string, {url: string, image: HTMLImageElement | null}>} */
    this.held = new Map();
  }

  /** @param {string} use @param {string | undefined} url */
  get(use, url) {
    if (!url) {
      this.held.delete(use);
      return null;
    }
    const slot = this.held.get(use) ?? { url: "", image: null };
    this.held.set(use, slot);
    if (slot.url !== url) {
      slot.url = url;
      const image = new Image();
      image.onload = () => {
        if (slot.url === url) slot.image = image;
        this.loaded();
      };
      image.onerror = () => {
        slot.url = ""; // to be tried again with the next frame
      };
      image.src = url;
    }
    return slot.image;
  }
}

/** @type {WeakMap<Diagram, {colour: string, detail: number, path: Path2D}[]>} */
const traced = new WeakMap();

/**
 * The context is in metres. `shift` moves it within its own frame, and it shows only `between` two distances.
 * @param {CanvasRenderingContext2D} context @param {Diagram | undefined} diagram @param {number} scale
 * @param {Point} [shift] @param {Point | null} [between]
 */
export function drawDiagram(context, diagram, scale, shift = [0, 0], between = null) {
  if (!diagram) return;
  const shapes =
    traced.get(diagram) ??
    diagram.shapes.map(([colour, detail, corners]) => {
      const path = new Path2D();
      for (let k = 0; k < corners.length; k += 2) path.lineTo(corners[k], corners[k + 1]);
      return { colour, detail, path };
    });
  traced.set(diagram, shapes);
  context.save();
  context.transform(...diagram.frame);
  if (between) {
    context.beginPath();
    context.rect(between[0], -50, between[1] - between[0], 100);
    context.clip();
  }
  context.translate(...shift);
  for (const { colour, detail, path } of shapes) {
    if (detail * scale < FINEST) continue;
    context.fillStyle = colour;
    context.fill(path);
  }
  context.restore();
}

/** A canvas that is painted again only when what it shows has changed. */
class Layer {
  constructor() {
    this.context = /** @type {CanvasRenderingContext2D} */ (
      document.createElement("canvas").getContext("2d")
    );
    /** @type {unknown[]} */
    this.shows = [];
  }

  /** @param {Camera} camera @param {unknown[]} sources @param {(context: CanvasRenderingContext2D) => void} paint */
  get(camera, sources, paint) {
    const shows = [
      camera.x,
      camera.y,
      camera.scale,
      camera.width,
      camera.height,
      devicePixelRatio,
      ...sources,
    ];
    if (shows.some((source, k) => source !== this.shows[k])) {
      this.shows = shows;
      prepare(this.context, camera);
      this.context.clearRect(0, 0, camera.width, camera.height);
      this.context.save();
      paint(this.context);
      this.context.restore();
    }
    return this.context.canvas;
  }
}

/** Sizes its canvas for the screen, and leaves it drawing in CSS pixels. @param {CanvasRenderingContext2D} context @param {Camera} camera */
export function prepare(context, camera) {
  const { canvas } = context;
  const [width, height] = [camera.width, camera.height].map((side) =>
    Math.ceil(side * Math.min(devicePixelRatio, 2)),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  context.setTransform(width / camera.width, 0, 0, height / camera.height, 0, 0);
}

export class Ground {
  /** @param {number} floor @param {Pictures} pictures */
  constructor(floor, pictures) {
    this.floor = floor;
    this.pictures = pictures;
    this.plan = new Layer();
    this.unseen = new Layer();
    this.whole = new Layer();
  }

  /** @param {Camera} camera @param {import("../lib/types.js").Parts} parts @param {import("../lib/types.js").Station} station */
  picture(camera, parts, station) {
    const { floor } = this;
    const { picture, covers } = station.floors[floor];
    const plan = this.pictures.get("plan", picture);
    const [smoke, crowding, unseen] = /** @type {const} */ (["smoke", "crowding", "unseen"]).map((kind) => {
      const shade = parts[`${kind}/${floor}`];
      return { image: this.pictures.get(kind, shade?.picture), covers: shade?.covers ?? covers };
    });
    return this.whole.get(
      camera,
      [plan, smoke.image, crowding.image, unseen.image, parts.resting],
      (context) => {
        const under = this.plan.get(camera, [plan], (own) => {
          own.fillStyle = station.colours.outside;
          own.fillRect(0, 0, camera.width, camera.height);
          own.imageSmoothingQuality = "high";
          stretch(own, camera, plan, covers);
        });
        context.drawImage(under, 0, 0, camera.width, camera.height);
        for (const shade of [smoke, crowding]) stretch(context, camera, shade.image, shade.covers);
        if (unseen.image) {
          const hatched = this.unseen.get(camera, [unseen.image], (own) => {
            stretch(own, camera, unseen.image, unseen.covers);
            hatch(own, camera);
          });
          context.drawImage(hatched, 0, 0, camera.width, camera.height);
        }
        camera.applyTo(context);
        for (const name of parts.resting?.[floor] ?? [])
          drawDiagram(context, parts[`diagram/${name}`], camera.scale);
      },
    );
  }
}

/** @param {CanvasRenderingContext2D} context @param {Camera} camera @param {HTMLImageElement | null} image @param {Box} covers */
function stretch(context, camera, image, [left, top, right, bottom]) {
  if (image)
    context.drawImage(
      image,
      ...camera.toPixels([left, top]),
      (right - left) * camera.scale,
      (bottom - top) * camera.scale,
    );
}

/** So that it passes neither for an empty floor nor for smoke. @param {CanvasRenderingContext2D} context @param {Camera} camera */
function hatch(context, camera) {
  context.globalCompositeOperation = "destination-out";
  context.strokeStyle = "#0003";
  context.lineWidth = 3;
  context.beginPath();
  for (let x = 0; x < camera.width + camera.height; x += STRIPES) {
    context.moveTo(x, 0);
    context.lineTo(x - camera.height, camera.height);
  }
  context.stroke();
}
