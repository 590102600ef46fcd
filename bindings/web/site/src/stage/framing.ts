/** How to keep a clip in view: how large the figure is, and the path that the camera takes. */
import type { Model, Player } from 'limber';
import { Box3, CatmullRomCurve3, Vector3 } from 'three';

/** The path is smooth over about a stride, so that it follows the travel and not the sway. */
const KNOT_SECONDS = 0.9;
const MOST_KNOTS = 300;

/** As shares of the figure's size. */
const FREE_ROAM = 0.3;
const FREE_RISE = 0.3;
const FLOOR_SLACK = 0.4;

/** A clip's poses may be this much larger or smaller than the rest pose, and share its frame. */
const MOST_GROWTH = 1.7;
const MOST_SHRINKING = 3;

/** A thing with no body is shown in all the room that it moves in, up to this many of its sizes. */
const MOST_ROOM = 6;

export interface Framing {
  /** The length that the stage takes for 1: a standing humanoid's height. */
  readonly size: number;
  /** In the model's space, like the rest. */
  readonly floor: number;
  readonly top: number;
  /** Through the point that is kept in the middle, by the share of the clip that has played. */
  readonly path: CatmullRomCurve3;
}

function toBox({ min, max }: Model['bounds']): Box3 {
  return new Box3(new Vector3(...min), new Vector3(...max));
}

/** Length and width count for less than height, since they are seen at an angle. */
function sizeOf(box: Box3): number {
  const { x, y, z } = box.getSize(new Vector3());
  return Math.max(y, 0.8 * x, 0.8 * z);
}

interface Sample {
  readonly box: Box3;
  readonly middle: Vector3;
}

function samplePoses(player: Player, seconds: number): Sample[] {
  const hips = player.model.body.kind === 'humanoid' ? player.model.findJoint('hips') : -1;
  const spans = Math.min(Math.max(1, Math.round(seconds / KNOT_SECONDS)), MOST_KNOTS);
  return Array.from({ length: spans + 1 }, (_, knot) => {
    player.seek((seconds * knot) / spans);
    player.update(0);
    const box = toBox(player.bounds());
    const middle = box.getCenter(new Vector3());
    return { box, middle: hips < 0 ? middle : middle.fromArray(player.jointMatrix(hips), 12) };
  });
}

function stayAt(point: Vector3): CatmullRomCurve3 {
  return new CatmullRomCurve3([point, point], false, 'catmullrom');
}

/** The floor is at 0 if either height is near that, and otherwise at the first. */
function floorUnder(lowest: number, alsoLowest: number, size: number): number {
  return Math.min(Math.abs(lowest), Math.abs(alsoLowest)) < FLOOR_SLACK * size ? 0 : lowest;
}

/** To follow a bouncing ball or a piston would be to take its motion away. */
function frameRoom(room: Box3): Framing {
  const size = sizeOf(room) || 1;
  const floor = floorUnder(room.min.y, room.min.y, size);
  return { size, floor, top: room.max.y, path: stayAt(room.getCenter(new Vector3()).setY(0)) };
}

/** Of the clip that the player is playing, or else of the rest pose. It moves the player's time. */
export function frameClip(player: Player, clip?: Model['clips'][number]): Framing {
  const samples = samplePoses(player, clip?.duration ?? 0);
  const posed = samples.reduce((all, { box }) => all.union(box), new Box3());
  const posedSize = Math.max(...samples.map(({ box }) => sizeOf(box)));
  const room = clip ? toBox(clip.bounds) : posed;
  if (player.model.body.kind === 'none' && sizeOf(room) <= MOST_ROOM * posedSize) {
    return frameRoom(room);
  }

  // The rest pose frames all clips alike. Motion capture, though, often rests in no pose at all.
  const rest = toBox(player.model.bounds);
  const ratio = posedSize / sizeOf(rest);
  const isRestLike =
    player.model.vertexCount > 0 && ratio < MOST_GROWTH && ratio > 1 / MOST_SHRINKING;
  const size = (isRestLike ? sizeOf(rest) : posedSize) || 1;
  const floor = floorUnder(isRestLike ? rest.min.y : posed.min.y, posed.min.y, size);

  const points = samples.map(({ box, middle }) =>
    middle.setY(Math.max(0, box.min.y - floor - FREE_RISE * size)),
  );
  const staysHome = points.every((point) => point.length() < FREE_ROAM * size);
  return {
    size,
    floor,
    top: isRestLike ? rest.max.y : Math.min(posed.max.y, floor + size),
    path: staysHome ? stayAt(new Vector3()) : new CatmullRomCurve3(points, false, 'catmullrom'),
  };
}

/** Where a model faces, in radians from +Z towards +X. */
export function frontOf({ body }: Model): number {
  return Math.atan2(body.front[0], body.front[2]);
}
