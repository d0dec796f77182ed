# Writes the layout $input as $output, in the format that its name asks for.
layout = RBA::Layout.new
layout.read($input)
layout.write($output)
