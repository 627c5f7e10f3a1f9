# Written by write.py.
$schema: https://json-schema.org/draft/2020-12/schema
title: A sample sheet's row
type: object
required:
- image
properties:
  name: {type: [string, number]}
  image: {type: [string, number]}
  roi: {type: [string, number]}
  minutiae: {type: [string, number]}
  finger: {type: [string, number]}
  dpi: {type: [number], minimum: 50, maximum: 10000}
  roi_inside: {enum: [auto, zero, nonzero]}
  minutiae_origin: {enum: [auto, top-left, bottom-left]}
  angle_unit: {enum: [auto, radians, degrees, 2-degrees, 256ths]}
  angle_sense: {enum: [auto, counter-clockwise, clockwise]}
  size: {type: [string, number], pattern: "^(\\s*[1-9][0-9]{0,5}\\s*[xX\xD7*,]\\s*[1-9][0-9]{0,5}\\s*)$"}
  print: {type: [string, number], pattern: '^(\s*([Aa][Ll][Ll]|[1-9][0-9]{0,8})\s*)$'}
  view: {type: [integer], minimum: 1}
  minutiae_axes: {enum: [xy, yx]}
  minutiae_scale: {type: [string, number], pattern: '^([Mm][Mm]|[0-9]*[.,]?[0-9]+([eE][+-]?[0-9]+)?)$'}
  angle_zero: {enum: [right, up, left, down, none]}
  person: {type: [string, number]}
  position: {type: [string, number]}
