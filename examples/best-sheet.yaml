# The winner of optimise-sheets.yaml, by LES, as a second opinion on the steady cells that `auto` takes there.
version: 1
name: best-sheet
bank:
  layout: staggered
  tube_diameter: 10 mm
  transverse_pitch: 15 mm
  longitudinal_pitch: 30 mm
  rows: 10
fin:
  arrangement: [none, periodic]
  shape: wavy
  thickness: 0.2 mm
  amplitude: 0.7 mm
flow:
  fluid: air
  reynolds: 4400
  inlet_temperature: 293 K
  tube_temperature: 333 K
solver:
  turbulence: LES
  confidence: 10 %
mesh:
  level: coarse
