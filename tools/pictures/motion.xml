<!-- What each body in bodies.xml does. The second round is filmed, since it starts with the fade
     from the end of the first, and so loops with no seam. -->
<route>
  <repeat times="2">
    <play clip="run" seconds="1.45"/>
    <play clip="jump" seconds="1.15"/>
  </repeat>
</route>
