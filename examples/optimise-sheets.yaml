# Where does a sheet pay most? Quick steady cells search the pitches and shapes; docs/fins.md confirms by LES.
version: 1
name: optimise-sheets
bank:
  layout: staggered
  tube_diameter: 10 mm
  rows: 10
fin:
  arrangement: periodic
  shape: [woven, straight, wavy, segmented]
  thickness: 0.2 mm
  amplitude: 0.7 mm             # wavy
flow:
  fluid: air
  reynolds: 4400
  inlet_temperature: 293 K
  tube_temperature: 333 K
solver:
  turbulence: kOmegaSST
  domain: cell
mesh:
  level: coarse
optimise:
  maximise: gain_equal_power
  ranges:
    transverse_pitch: [15 mm, 30 mm]
    longitudinal_pitch: [12.5 mm, 30 mm]
  budget: 12
