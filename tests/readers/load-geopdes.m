% Reads the GeoPDEs file that is the first argument into `patches`. Debian has no GeoPDEs, so the
% lines are taken here in its order.
pkg load nurbs
lines = strsplit (strtrim (fileread (argv (){1})), "\n");
lines = lines(! strncmp (lines, "#", 1));
header = str2num (lines{1});
[directions, dimension] = deal (header(1), header(2));
at = 2;
for patch = 1:header(3)
  assert (strncmp (lines{at}, "PATCH", 5));
  rows = cellfun (@str2num, lines(at + (1:3 + directions + dimension)), "UniformOutput", false);
  at += 1 + numel (rows);
  knots = rows(2 + (1:directions));
  coefs = zeros (4, prod (rows{2}));
  coefs([1:dimension, 4], :) = vertcat (rows{3 + directions:end});
  coefs = reshape (coefs, [4, rows{2}]);
  if (directions == 1)
    nurbs = nrbmak (coefs, knots{1});
  else
    nurbs = nrbmak (coefs, knots);
  end
  assert (nurbs.order, rows{1} + 1);
  nrbextract (nurbs); % GeoPDEs finds the boundary by this, which refuses unclamped knots
  patches(patch) = nurbs;
end
