AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Include: ["drc/script/ruby/**/*.rb"]

Layout/LineLength:
  Max: 160

# KLayout chose the names, the arguments and the number of methods of its classes.
Naming/BlockForwarding: # later Rubies reject an anonymous block that is passed on within another block
  Enabled: false
Style/Documentation: # these are described where they begin
  AllowedConstants: [DRC, Layq, RBA]
Naming/MemoizedInstanceVariableName: # some readers give a default to what a writer may set
  Enabled: false
Naming/PredicateName:
  Enabled: false
Naming/MethodParameterName:
  AllowedNames: [x, y, id, by, "on", to]
Naming/VariableNumber: # Ruby's own instructions have names such as getlocal_WC_0
  CheckSymbols: false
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
