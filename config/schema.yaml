# What a study's config may hold. docs/studies.md has examples.
type: object
required: [instances, algorithms]
additionalProperties: false
properties:
  name:
    description: Outputs go to results/NAME. By default, the config file's name.
    type: string
  out:
    description: A folder for all outputs instead.
    type: [string, integer]
    minLength: 1
  extends:
    description: Another config, whose keys hold where this one has none; null drops one. Not its name, out or report.
    type: string
  instances:
    description: K1 to K5, files, folders or patterns such as mk*.txt, each alone or with settings of its own.
    type: array
    minItems: 1
    items:
      type: [string, object]
      required: [file]
      additionalProperties: false
      properties:
        file: {type: string, minLength: 1}
        name: {type: string}
        tins: {$ref: "#/properties/tins"}
        time_limits: {$ref: "#/properties/time_limits"}
        best_known: {type: number, minimum: 0}
        columns: {type: [string, object]}
        sha256: {type: string, pattern: "^[0-9a-f]{64}$"}
  algorithms:
    description: S1 to S9, PSO, ABC, DE, Climber, CP-SAT, FILE.py:NAME or MODULE:NAME, each alone or with settings of its own.
    type: array
    minItems: 1
    items:
      type: [string, object]
      required: [algorithm]
      additionalProperties: false
      properties:
        algorithm: {type: [string, array], items: {type: string}, minItems: 1}
        name: {type: string}
        reading: {$ref: "#/properties/reading"}
        parameters: {type: object}
        sweep: {type: object, additionalProperties: {type: array, minItems: 1, uniqueItems: true}}
        seed: {$ref: "#/properties/seed"}
        tune:
          type: [boolean, object]
          minProperties: 1
          additionalProperties:
            type: [array, object]
            minItems: 2
            uniqueItems: true
            required: [low, high]
            additionalProperties: false
            properties: {low: {type: number}, high: {type: number}, log: {type: boolean}}
  tuning:
    description: How the algorithms with `tune` are tuned, each alike.
    type: object
    required: [instances]
    additionalProperties: false
    properties:
      instances: {$ref: "#/properties/instances"}
      runs: {type: integer, minimum: 10, maximum: 1000000}
      tin: {$ref: "#/properties/tins/items"}
      repeats: {type: integer, minimum: 1, maximum: 100}
  tins:
    description: Budgets in individuals. Each is its own set of runs.
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: integer, minimum: 1, maximum: 1000000000000000}
  time_limits:
    description: Budgets in seconds, instead of or beside the TINs.
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: number, exclusiveMinimum: 0, maximum: 10000000}
  workers:
    description: Cores of a timed run, for algorithms that can use several. By default 1.
    type: integer
    minimum: 1
    maximum: 1024
  notebooks:
    description: Analysis notebooks of your own, beside the standard ones.
    type: array
    items: {type: string}
  run_notebooks:
    description: A notebook for each instance and algorithm? By default, up to 20 algorithms.
    type: boolean
  runs:
    description: Independent runs at each budget. By default 20.
    type: integer
    minimum: 1
    maximum: 10000
  seed:
    description: The base seed. By default 1.
    type: integer
    minimum: 0
  reading:
    description: The values of Table 2 to start from. By default, the literal ones.
    enum: [text, literal, inferred, fitted]
  figure_width:
    description: The width of every figure in millimetres, such as 85 for a journal's column.
    type: number
    minimum: 70
    maximum: 500
  parameters:
    description: Changes to Table 2. Names and ranges are in src/fjsp/solver/parameters.py.
    type: object
  own_algorithm:
    description: The name of the algorithm against which every other is tested, in a table for your paper.
    type: string
  report:
    description: The paper's figures and claims, or the general analysis (the default).
    enum: [paper, study]
  instance_folder:
    description: The folder that the instance files are in.
    type: [string, "null"]
  download:
    description: Without an instance_folder, files that have a sha256 come from this address.
    type: string
    pattern: "^https?://"
  followups:
    description: A folder of studies that take the place of those in config/optional.
    type: string
