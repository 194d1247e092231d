# What config/optional/inference.yaml holds. Its comments say what each key means.
type: object
required: [seed, waves, instances, space, particles, judged, shuffled, drawn, literal]
additionalProperties: false
properties:
  seed: {type: integer, minimum: 0}
  waves: {type: array, minItems: 1, items: {type: integer, minimum: 16}}
  trials:
    type: array
    items: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 1}}
  stored_waves: {type: integer, minimum: 0}
  instances:
    type: object
    minProperties: 2
    propertyNames: {enum: [K2, K3, K4, K5]}
    additionalProperties:
      type: object
      required: [weight, tins]
      properties:
        weight: {type: integer, minimum: 1}
        tins: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 100}}
  space:
    type: object
    minProperties: 1
    additionalProperties: {type: array, minItems: 1, uniqueItems: true}
  particles: {type: integer, minimum: 8}
  judged: {type: integer, minimum: 1}
  shuffled: {type: integer, minimum: 1}
  drawn: {type: integer, minimum: 1}
  literal: {type: array, minItems: 1, items: {enum: [2018, 2019, 2020, 2021, 2022]}}
  held_out: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 0}}
