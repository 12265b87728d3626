# Prints org.ledkey1(5) in scdoc: its introduction as it stands, then a reference made from the XML.
# It relies on the XML having one element a line, and a comment before each interface and member.

function attribute(name) {
	if (!match($0, " " name "=\"[^\"]*\""))
		return ""
	return substr($0, RSTART + length(name) + 3, RLENGTH - length(name) - 4)
}

function escape(text) {
	gsub(/[_*]/, "\\\\&", text)
	return text
}

function print_member(heading) {
	printf "%s\n\t%s\n\n", heading, escape(comment)
}

FILENAME ~ /\.scd$/ {
	print
	next
}

FNR == 1 {
	print ""
}

/<!--/ {
	comment = ""
	in_comment = 1
}

in_comment {
	in_comment = !/-->/
	gsub(/^ *(<!--)? *| *-->$/, "")
	comment = comment (comment == "" ? "" : " ") $0
	next
}

/<interface / {
	printf "# %s\n\n%s\n\n", attribute("name"), escape(comment)
}

/<property / {
	print_member("Property *" attribute("name") "* " attribute("type"))
}

/<(method|signal) / {
	heading = (/<signal/ ? "Signal *" : "Method *") attribute("name") "*"
	inputs = outputs = ""
}

/<arg / {
	argument = attribute("type") " " escape(attribute("name"))
	if (attribute("direction") == "out")
		outputs = outputs (outputs == "" ? "" : ", ") argument
	else
		inputs = inputs (inputs == "" ? "" : ", ") argument
}

/<\/(method|signal)>|<method .*\/>/ {
	print_member(heading "(" inputs ")" (outputs == "" ? "" : " -> (" outputs ")"))
}

END {
	print "# SEE ALSO\n\n*ledkeyd*(8), *ledctl*(1), *busctl*(1)"
}
