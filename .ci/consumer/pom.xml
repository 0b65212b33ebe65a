<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project, which .ci/installed builds outside the checkout. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>consumer</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.covsteer</groupId>
      <artifactId>covsteer-io</artifactId>
      <version>${covsteer.version}</version>
    </dependency>
  </dependencies>
</project>
