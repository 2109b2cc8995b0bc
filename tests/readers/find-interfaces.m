% Prints the records after the patches of a GeoPDEs file as the nurbs package writes them, with the
% interfaces and boundaries that it finds itself.
source (fullfile (fileparts (mfilename ("fullpath")), "load-geopdes.m"));
[interfaces, boundaries] = nrbmultipatch (patches, 1e-10);
nrbexport (patches, interfaces, boundaries, argv (){2});
text = regexprep (fileread (argv (){2}), " +\n", "\n");
printf ("%s", text(strfind (text, "INTERFACE 1\n"):end));
