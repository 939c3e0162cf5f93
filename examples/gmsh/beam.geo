// The left half of a beam in four-point bending, in mm. Mesh it with: gmsh -2 beam.geo

length = 1600;
depth = 300;
cover = 40;
size = 75;

// The outline has points at the ends of the two bearing plates.
Point(1) = {0, 0, 0};
Point(2) = {50, 0, 0};
Point(3) = {150, 0, 0};
Point(4) = {length, 0, 0};
Point(5) = {length, depth, 0};
Point(6) = {1350, depth, 0};
Point(7) = {1250, depth, 0};
Point(8) = {0, depth, 0};
For i In {1:8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};
Recombine Surface{1};

// The bar is meshed on its own, and need not share nodes with the concrete. It ends in a hook.
Point(11) = {25, 200, 0};
Point(12) = {25, cover, 0};
Point(13) = {length, cover, 0};
Line(11) = {11, 12};
Line(12) = {12, 13};

Physical Surface("concrete") = {1};
Physical Curve("bars") = {11, 12};
Physical Curve("support") = {2};
Physical Curve("midspan") = {4};
Physical Curve("load") = {6};

Mesh.MeshSizeMax = size;
Mesh.Algorithm = 8; // Frontal, for quadrilaterals
