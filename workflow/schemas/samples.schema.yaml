$schema: https://json-schema.org/draft/2020-12/schema
title: One row of a sample sheet
description: An empty cell counts as absent. Paths are relative to the sheet.
type: object
required: [image]
properties:
  name:
    description: the print's name in tables and figures; by default the image's stem
    type: string
  image:
    description: the path of the image
    type: string
  roi:
    description: the path of a mask, which replaces the segmentation
    type: string
  minutiae:
    description: the path of marked minutiae, which replace the extracted ones
    type: string
  finger:
    description: any text that the impressions of one finger share
    type: string
  dpi:
    description: the image's resolution, a number from 50 to 10000
    type: number
    minimum: 50
    maximum: 10000
  roi_inside:
    description: the mask's value inside the region
    enum: [auto, zero, nonzero]
  minutiae_origin:
    description: the corner from which the minutiae file counts y
    enum: [auto, top-left, bottom-left]
  angle_unit:
    description: the unit of the minutiae file's angles
    enum: [auto, radians, degrees, 2-degrees, 256ths]
  angle_sense:
    description: the way the minutiae file's angles turn on screen
    enum: [auto, counter-clockwise, clockwise]
  size:
    description: a raw image's width and height, as in 326x331
    type: string
    pattern: '^[0-9]+ *[xX×] *[0-9]+$'
  print:
    description: the number of one of the file's prints, counted from 1, or all
    type: string
    pattern: '^([Aa][Ll][Ll]|[1-9][0-9]*([.,]0+)?)$'
  view:
    description: the number of one of the template's views, counted from 1
    type: integer
    minimum: 1
