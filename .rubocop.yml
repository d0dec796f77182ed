AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Include: ["drc/script/ruby/**/*.rb"]

Layout/LineLength:
  Max: 160

# KLayout chose the names, the arguments and the number of methods of its classes.
Naming/PredicateName:
  Enabled: false
Naming/MethodParameterName:
  AllowedNames: [x, y, by, on, to]
Naming/BinaryOperatorParameterName:
  Enabled: false
Style/OptionalBooleanParameter:
  Enabled: false
Metrics/ClassLength:
  Max: 130
Metrics/ModuleLength:
  Max: 130

# Arithmetic on coordinates scores high, and reads plainly.
Metrics/AbcSize:
  Max: 35
Metrics/CyclomaticComplexity:
  Max: 12
Metrics/PerceivedComplexity:
  Max: 12
Metrics/MethodLength:
  Max: 15
